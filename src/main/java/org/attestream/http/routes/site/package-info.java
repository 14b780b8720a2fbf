/** The routes beside the API: the console, the browser verifier, probes and metrics. */
@NullMarked
package org.attestream.http.routes.site;

import org.jspecify.annotations.NullMarked;
