/**
 * The API's controllers. They translate and delegate, and do all blocking work off the event loop.
 */
@NullMarked
package org.attestream.http.routes;

import org.jspecify.annotations.NullMarked;
