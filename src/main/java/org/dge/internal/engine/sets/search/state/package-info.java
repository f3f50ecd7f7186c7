/**
 * One thread's partial match, and the sets that it leaves.
 *
 * <p>May use: control, engine.sets.filter, engine.sets.query, engine.threads, graph, problem, sets.
 */
package org.dge.internal.engine.sets.search.state;
