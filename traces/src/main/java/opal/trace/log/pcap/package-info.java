/** Readers of packet captures, in the formats pcap and pcapng. */
@NullMarked
package opal.trace.log.pcap;

import org.jspecify.annotations.NullMarked;
