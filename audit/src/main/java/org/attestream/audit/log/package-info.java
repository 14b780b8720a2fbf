/**
 * The audit of a whole log: entries, rules, tree, anchors and parties' receipts. May use the
 * protocol, {@code chain} and the rest of {@code audit}, but for its commands.
 */
@NullMarked
package org.attestream.audit.log;

import org.jspecify.annotations.NullMarked;
