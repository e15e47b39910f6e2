/**
 * A command from checked input to its folder of results and its printed answer. The command line
 * and scripts both go through it.
 */
@NullMarked
package opal.scenario.job;

import org.jspecify.annotations.NullMarked;
