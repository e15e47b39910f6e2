/** Runs a scenario's agent on real hosts, in rounds of fping. */
@NullMarked
package opal.scenario.live;

import org.jspecify.annotations.NullMarked;
