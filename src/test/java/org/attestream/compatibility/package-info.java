/**
 * Holds the build to what each release offered: Java types, routes, commands and JSON. The
 * baselines are text files, which {@link org.attestream.compatibility.Baselines} writes from a
 * release's own build. So the classes that describe a build may use only released API.
 */
@NullMarked
package org.attestream.compatibility;

import org.jspecify.annotations.NullMarked;
