/**
 * Probes and the routes or trees that they follow: listed in a table, or generated between
 * monitors.
 */
@NullMarked
package opal.net.route;

import org.jspecify.annotations.NullMarked;
