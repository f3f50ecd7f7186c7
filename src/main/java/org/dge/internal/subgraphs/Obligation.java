package org.dge.internal.subgraphs;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;

/**
 * A question about a few places of a fixed pattern, such as "is this relationship in the group of
 * this hub?". Any one match that agrees on those places, a witness, settles it.
 *
 * @param reads the places, with the vertices of {@code by}
 * @param isOpen whether a witness could tell anything new, given the elements in those places
 * @param isMet whether that is now false for all elements
 */
record Obligation(List<Element> reads, Predicate<Binding> isOpen, BooleanSupplier isMet) {}
