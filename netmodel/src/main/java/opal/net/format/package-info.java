/** Readers of topology files, and the one policy that turns what a file lists into a network. */
@NullMarked
package opal.net.format;

import org.jspecify.annotations.NullMarked;
