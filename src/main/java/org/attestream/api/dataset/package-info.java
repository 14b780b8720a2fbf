/** The API's shapes for datasets and their files. Depends on {@code record} alone. */
@NullMarked
package org.attestream.api.dataset;

import org.jspecify.annotations.NullMarked;
