/**
 * What every observation model offers: evidence from deliveries, estimates with intervals, and the
 * design problem for its probes. Each model lives in a package below.
 */
@NullMarked
package opal.agent.model;

import org.jspecify.annotations.NullMarked;
