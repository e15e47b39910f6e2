/**
 * Other tools' logs: ping, fping, mtr and ns-3's FlowMonitor; and the choice of reader by a file's
 * content.
 */
@NullMarked
package opal.trace.log;

import org.jspecify.annotations.NullMarked;
