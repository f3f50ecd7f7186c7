package org.dge.internal.engine.walk;

import java.util.BitSet;

/**
 * Where a walk is heading.
 *
 * @param anyStart whether any of the vertex's starts will do, since it is not bound yet
 * @param kinds those on the way there
 */
record Goal(int vertex, boolean anyStart, BitSet kinds) {}
