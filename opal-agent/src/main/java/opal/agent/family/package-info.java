/**
 * Families of outcomes, as in a generalised linear model. A family says how one measurement on a
 * route scatters about its mean, and so drives the fit, the intervals, the test of fit, the search
 * for steps and plans.
 */
@NullMarked
package opal.agent.family;

import org.jspecify.annotations.NullMarked;
