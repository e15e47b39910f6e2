/** The source of outcomes for another program that plays the network, and its protocol. */
@NullMarked
package opal.scenario.live.serve;

import org.jspecify.annotations.NullMarked;
