/** The agent as a node of the simulation. Nothing else in this module touches the simulator. */
@NullMarked
package opal.agent.node;

import org.jspecify.annotations.NullMarked;
