package controllers

import (
	"context"
	"sync"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/ward"
)

// gatherer turns a burst of absences into one repair. What it knows is lost at a restart, which
// costs one more delay.
type gatherer struct {
	delay  time.Duration
	mutex  sync.Mutex
	bursts map[client.ObjectKey]burst
}

type burst struct {
	hash            string
	began, lastGrew time.Time
}

// longestBurst, in delays, keeps a steady trickle of absences from putting a repair off for ever.
const longestBurst = 5

func newGatherer(delay time.Duration) *gatherer {
	return &gatherer{delay: delay, bursts: map[client.ObjectKey]burst{}}
}

// remaining returns how much longer to wait, given the hash of a request's absences now.
func (g *gatherer) remaining(key client.ObjectKey, hash string, now time.Time) time.Duration {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	b, found := g.bursts[key]
	if !found {
		b.began = now
	}
	if b.hash != hash {
		b.hash, b.lastGrew = hash, now
	}
	g.bursts[key] = b
	return min(b.lastGrew.Add(g.delay).Sub(now), b.began.Add(longestBurst*g.delay).Sub(now))
}

// forget ends a burst, and returns when it began.
func (g *gatherer) forget(key client.ObjectKey) (began time.Time, found bool) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	b, found := g.bursts[key]
	delete(g.bursts, key)
	return b.began, found
}

func (p *pass) gatherAbsences(context.Context) error {
	if p.hasChanged(ward.PartAbsences) {
		if wait := p.gatherer.remaining(p.key, p.fingerprint[ward.PartAbsences], time.Now()); wait > 0 {
			return reconciling(v1alpha1.ReasonGathering, "absences have changed; waiting a moment for any more").every(wait)
		}
	}
	return nil
}
