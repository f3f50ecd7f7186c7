package org.dge.internal.pattern;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The beginning of a query, which dge takes.
 *
 * @param handed the variables that Cypher gets, as the pattern's {@code HANDED} outputs have them
 * @param rest the text that goes on from those, and from each aggregate's {@link Summary#variable}
 * @param summary what dge makes of the matches first, or null if Cypher gets each
 */
public record Head(
    Pattern pattern, List<String> handed, String taken, String rest, @Nullable Summary summary) {}
