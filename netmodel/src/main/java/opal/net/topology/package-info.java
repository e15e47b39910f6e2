/**
 * What a network is before it runs: named nodes, and links with their attributes; and generators of
 * such networks.
 */
@NullMarked
package opal.net.topology;

import org.jspecify.annotations.NullMarked;
