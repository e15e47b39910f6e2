/** Real hosts as a source of outcomes: rounds of fping, and the checks before and between them. */
@NullMarked
package opal.scenario.live.fping;

import org.jspecify.annotations.NullMarked;
