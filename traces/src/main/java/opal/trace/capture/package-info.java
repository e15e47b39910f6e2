/** Writers of packet events for other tools: an ns-3-style ASCII trace, and pcap. */
@NullMarked
package opal.trace.capture;

import org.jspecify.annotations.NullMarked;
