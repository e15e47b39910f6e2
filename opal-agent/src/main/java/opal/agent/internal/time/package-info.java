/** The store of evidence through time: each probe's sums, in cells of bounded number. */
@NullMarked
package opal.agent.internal.time;

import org.jspecify.annotations.NullMarked;
