package traces

// spanKey names a span in any trace.
type spanKey struct{ trace, id uint64 }

// mailbox joins the two ends of messages that lie in different traces: by a link if there is one, and otherwise by their topic.
type mailbox struct {
	// links lead from a span that has no parent to one in another trace.
	links map[spanKey]spanKey
	// senders holds the entry of each linked span that has been met.
	senders map[spanKey]*Entry
	linked  []receipt
	// sent and received count the other messages, by topic.
	sent, received map[string]map[*Entry]int
}

type receipt struct {
	by    *Entry
	from  spanKey
	topic string
}

func newMailbox(links map[spanKey]spanKey) mailbox {
	m := mailbox{links: links, senders: map[spanKey]*Entry{}, sent: map[string]map[*Entry]int{}, received: map[string]map[*Entry]int{}}
	for _, sender := range links {
		m.senders[sender] = nil
	}
	return m
}

// meet notes whose request a span is part of, if a link leads to it.
func (m *mailbox) meet(n *node) {
	if _, isLinked := m.senders[spanKey{n.trace, n.id}]; isLinked {
		m.senders[spanKey{n.trace, n.id}] = n.entry
	}
}

func countMessage(counts map[string]map[*Entry]int, topic string, e *Entry) {
	if counts[topic] == nil {
		counts[topic] = map[*Entry]int{}
	}
	counts[topic][e]++
}

// deliver makes a send of each link, and shares what else each consumer received among the producers to its topic. With none, it came from outside.
func (m *mailbox) deliver() {
	for _, r := range m.linked {
		if sender := m.senders[r.from]; sender != nil {
			sender.calls[callKey{r.by, true}]++
		} else {
			countMessage(m.received, r.topic, r.by)
		}
	}
	for topic, consumers := range m.received {
		total := 0
		for _, count := range m.sent[topic] {
			total += count
		}
		for to, received := range consumers {
			to.Roots += points(total == 0, received)
			for from, sent := range m.sent[topic] {
				from.calls[callKey{to, true}] += max(1, (received*sent+total/2)/total)
			}
		}
	}
}
