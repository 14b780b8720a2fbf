/** The provider's commands, which need its token. Of {@code cli}, it uses {@code shared} alone. */
@NullMarked
package org.attestream.cli.internal.provider;

import org.jspecify.annotations.NullMarked;
