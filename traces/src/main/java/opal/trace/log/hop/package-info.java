/**
 * From reports that list a route hop by hop, whatever tool wrote them, to round trips. Readers add
 * what they saw to {@link opal.trace.log.hop.HopReports}, and {@code HopModel} decides what that
 * proves. Internal.
 */
@NullMarked
package opal.trace.log.hop;

import org.jspecify.annotations.NullMarked;
