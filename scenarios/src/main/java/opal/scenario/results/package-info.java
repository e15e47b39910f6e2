/** The folder of results and the tables, summary and log in it. */
@NullMarked
package opal.scenario.results;

import org.jspecify.annotations.NullMarked;
