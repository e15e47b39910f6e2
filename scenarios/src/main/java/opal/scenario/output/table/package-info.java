/**
 * The tables of results, each defined once. The packages {@code files}, {@code text} and {@code
 * report} render them as CSV, for the terminal and for the report.
 */
@NullMarked
package opal.scenario.output.table;

import org.jspecify.annotations.NullMarked;
