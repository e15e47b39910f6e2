/** Bit-flip channels on a quantum star, measured by root-independent probes. */
@NullMarked
package opal.agent.model.flip;

import org.jspecify.annotations.NullMarked;
