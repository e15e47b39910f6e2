/** How numbers and JSON are written, the same way on every machine. */
@NullMarked
package opal.scenario.notation;

import org.jspecify.annotations.NullMarked;
