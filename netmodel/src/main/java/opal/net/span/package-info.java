/**
 * Which links a set of routes can tell apart: sparse vectors over the links, and the space that
 * they span.
 */
@NullMarked
package opal.net.span;

import org.jspecify.annotations.NullMarked;
