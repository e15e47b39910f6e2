/**
 * Fault localisation: the probability that each link loses more than a threshold, given that few
 * do. docs/faults.md has the method.
 */
@NullMarked
package opal.agent.fault;

import org.jspecify.annotations.NullMarked;
