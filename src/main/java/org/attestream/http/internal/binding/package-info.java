/** Parses a request into a controller's typed parameters, once it is admitted. Knows no route. */
@NullMarked
package org.attestream.http.internal.binding;

import org.jspecify.annotations.NullMarked;
