/** What a scenario says, checked. Each key is declared where it is read, and nowhere else. */
@NullMarked
package opal.scenario.spec;

import org.jspecify.annotations.NullMarked;
