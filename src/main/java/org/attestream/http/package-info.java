/**
 * Starts and stops the HTTP server, and holds its settings and metrics. It uses none of its
 * subpackages, which Micronaut finds. They may depend on every package but the assembly, the client
 * and the command line.
 */
@NullMarked
package org.attestream.http;

import org.jspecify.annotations.NullMarked;
