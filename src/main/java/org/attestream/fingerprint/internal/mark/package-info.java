/**
 * The list of feed types, and the one without a mark. Each mark has a subpackage, which depends
 * neither on this package nor on another mark.
 */
@NullMarked
package org.attestream.fingerprint.internal.mark;

import org.jspecify.annotations.NullMarked;
