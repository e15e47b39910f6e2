/**
 * How far outcomes depart from independent ones that fit the model. All excess variance in time is
 * estimated by {@link opal.agent.internal.dependence.BatchMeans}.
 */
@NullMarked
package opal.agent.internal.dependence;

import org.jspecify.annotations.NullMarked;
