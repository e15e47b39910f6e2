/** The answer without simulating: which probes to send, how many, and what they cannot see. */
@NullMarked
package opal.scenario.plan;

import org.jspecify.annotations.NullMarked;
