/**
 * All the runs of a scenario: checking them first, spreading them over threads, and summing them up
 * in a fixed order.
 */
@NullMarked
package opal.scenario.campaign;

import org.jspecify.annotations.NullMarked;
