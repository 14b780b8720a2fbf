/**
 * Admission control: who may call a route, how many requests run at once, and how large and slow a
 * body may be. Knows no route.
 */
@NullMarked
package org.attestream.http.internal.admission;

import org.jspecify.annotations.NullMarked;
