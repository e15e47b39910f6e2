/** Monitors' clocks as unknowns: what they leave identifiable, and their offsets and drifts. */
@NullMarked
package opal.agent.internal.clock;

import org.jspecify.annotations.NullMarked;
