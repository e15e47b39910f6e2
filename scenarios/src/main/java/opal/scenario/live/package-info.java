/** Runs a scenario's agent on outcomes from outside opal: its trace, state, alarms and results. */
@NullMarked
package opal.scenario.live;

import org.jspecify.annotations.NullMarked;
