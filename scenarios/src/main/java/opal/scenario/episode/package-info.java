/** Simulated runs that a learning program steps through: the server of the Python package. */
@NullMarked
package opal.scenario.episode;

import org.jspecify.annotations.NullMarked;
