/**
 * The agent's loop: it has a source send probes, and hands the outcomes to its learner. The
 * simulated network is one such source. Nothing else in this module touches the simulator.
 */
@NullMarked
package opal.agent.node;

import org.jspecify.annotations.NullMarked;
