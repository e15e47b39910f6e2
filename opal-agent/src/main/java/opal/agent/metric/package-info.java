/** Measures of a run that a user defines, beside the squared error and the regret. */
@NullMarked
package opal.agent.metric;

import org.jspecify.annotations.NullMarked;
