/**
 * The network at run time: routers that forward packets hop by hop, as events, over channels that
 * delay and drop them.
 */
@NullMarked
package opal.net.packet;

import org.jspecify.annotations.NullMarked;
