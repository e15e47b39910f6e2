/**
 * Optimal experimental design, as plain functions on arrays: the information of probes, the A and D
 * criteria, and the allocations that minimise them.
 */
@NullMarked
package opal.agent.design;

import org.jspecify.annotations.NullMarked;
