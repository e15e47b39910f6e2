/**
 * Scenario scripts in Java. {@link opal.scenario.script.Script} is the way in; its helpers set the
 * same keys as a scenario file.
 */
@NullMarked
package opal.scenario.script;

import org.jspecify.annotations.NullMarked;
