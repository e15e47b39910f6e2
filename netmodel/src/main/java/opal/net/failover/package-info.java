/** Moving routes off links that are down, and back. Internal. */
@NullMarked
package opal.net.failover;

import org.jspecify.annotations.NullMarked;
