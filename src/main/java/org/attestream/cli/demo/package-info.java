/** The demo: a real server in a temporary folder, used through the client library. */
@NullMarked
package org.attestream.cli.demo;

import org.jspecify.annotations.NullMarked;
