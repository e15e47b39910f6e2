/** Entangled pairs over quantum links, on any topology. */
@NullMarked
package opal.agent.model.werner;

import org.jspecify.annotations.NullMarked;
