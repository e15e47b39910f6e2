/** Argument checks and indices that opal's modules share. Not part of the supported API. */
@NullMarked
package opal.net.internal;

import org.jspecify.annotations.NullMarked;
