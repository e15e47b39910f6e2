/**
 * Scenario text as a tree whose every value knows its place, and the reader that declares, checks
 * and records each key.
 */
@NullMarked
package opal.scenario.config;

import org.jspecify.annotations.NullMarked;
