/**
 * Fitting non-negative link values that add up along routes: the constrained maximum of a
 * likelihood, and intervals.
 */
@NullMarked
package opal.agent.fit;

import org.jspecify.annotations.NullMarked;
