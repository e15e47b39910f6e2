/** Estimates from recorded probes, by the same inference as a live run. */
@NullMarked
package opal.scenario.replay;

import org.jspecify.annotations.NullMarked;
