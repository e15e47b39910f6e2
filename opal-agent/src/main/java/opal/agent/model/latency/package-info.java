/** The model of each link's mean delay. */
@NullMarked
package opal.agent.model.latency;

import org.jspecify.annotations.NullMarked;
