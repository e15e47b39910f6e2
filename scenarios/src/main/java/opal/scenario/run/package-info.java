/**
 * One simulation: the instance that it runs on, the wiring of network and agent, and the metrics
 * that it yields.
 */
@NullMarked
package opal.scenario.run;

import org.jspecify.annotations.NullMarked;
