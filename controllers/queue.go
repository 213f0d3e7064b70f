package controllers

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

// queue caps the Jobs that run at once. Repairs go first, and then those who have waited longest.
type queue struct {
	capacity int
	mutex    sync.Mutex
	waiting  map[client.ObjectKey]ticket
	// promised holds the places of Jobs that were admitted but are not in the cache yet.
	promised map[client.ObjectKey]time.Time
}

type ticket struct {
	isRepair bool
	since    time.Time
}

// promiseLasts is longer than a cache lags, and is the cost of a launch that failed.
const promiseLasts = 10 * time.Second

func newQueue(capacity int) *queue {
	return &queue{capacity: capacity, waiting: map[client.ObjectKey]ticket{}, promised: map[client.ObjectKey]time.Time{}}
}

// admit reports whether a request may create its Jobs beside those that exist, and else lines it
// up. A solve that is larger than the whole capacity runs alone.
func (q *queue) admit(request client.ObjectKey, isRepair bool, jobs []client.ObjectKey, existing []batchv1.Job) bool {
	if q.capacity == 0 {
		return true
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	now := time.Now()
	maps.DeleteFunc(q.promised, func(_ client.ObjectKey, at time.Time) bool { return now.Sub(at) > promiseLasts })
	if _, isPromised := q.promised[jobs[0]]; isPromised {
		return true
	}
	running := 0
	for i := range existing {
		delete(q.promised, client.ObjectKeyFromObject(&existing[i]))
		if jobEnding(&existing[i]) == nil {
			running++
		}
	}
	running += len(q.promised)
	if waiting, found := q.waiting[request]; found {
		now = waiting.since
	}
	q.waiting[request] = ticket{isRepair, now}
	if q.first() != request || (running > 0 && running+len(jobs) > q.capacity) {
		return false
	}
	delete(q.waiting, request)
	for _, job := range jobs {
		q.promised[job] = time.Now()
	}
	return true
}

func (q *queue) first() client.ObjectKey {
	return slices.MinFunc(slices.Collect(maps.Keys(q.waiting)), func(a, b client.ObjectKey) int {
		switch one, other := q.waiting[a], q.waiting[b]; {
		case one.isRepair == other.isRepair:
			return one.since.Compare(other.since)
		case one.isRepair:
			return -1
		default:
			return 1
		}
	})
}

func (q *queue) leave(request client.ObjectKey) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	delete(q.waiting, request)
}

// next wakes whoever is first in line, whenever a Job comes, ends or goes.
func (q *queue) next(_ context.Context, job client.Object) []ctrl.Request {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	delete(q.promised, client.ObjectKeyFromObject(job))
	if len(q.waiting) == 0 {
		return nil
	}
	return []ctrl.Request{{NamespacedName: q.first()}}
}
