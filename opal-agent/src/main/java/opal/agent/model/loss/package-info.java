/**
 * Link loss from unicast and multicast probes. The maths works on x = −ln μ, which adds up along a
 * route; μ is the chance of delivery.
 */
@NullMarked
package opal.agent.model.loss;

import org.jspecify.annotations.NullMarked;
