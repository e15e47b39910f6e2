/** The command line: its commands, their options and the exit status. */
@NullMarked
package opal.scenario.cli;

import org.jspecify.annotations.NullMarked;
