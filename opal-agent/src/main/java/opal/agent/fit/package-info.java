/**
 * Fitting non-negative link values that add up along routes: sparse normal equations, the
 * constrained maximum of a likelihood, and intervals.
 */
@NullMarked
package opal.agent.fit;

import org.jspecify.annotations.NullMarked;
