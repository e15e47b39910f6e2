/** The command line: its options, its two streams and its exit status. */
@NullMarked
package opal.scenario.cli;

import org.jspecify.annotations.NullMarked;
