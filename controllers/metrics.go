package controllers

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"sigs.k8s.io/controller-runtime/pkg/metrics"
)

var (
	registered = promauto.With(metrics.Registry)
	seconds    = []float64{1, 2, 5, 10, 15, 30, 60, 120, 300, 900, 3600}
	byRequest  = []string{"request_namespace", "request"}

	solveSeconds = registered.NewHistogramVec(prometheus.HistogramOpts{
		Name: "wardrota_solve_duration_seconds", Help: "How long the winning Job of a solve searched.", Buckets: seconds,
	}, []string{"kind"})
	absenceSeconds = registered.NewHistogram(prometheus.HistogramOpts{
		Name: "wardrota_absence_to_publication_seconds", Help: "The time from seeing a change of absences to publishing the roster that allows for it.", Buckets: seconds,
	})
	changedCells = registered.NewCounter(prometheus.CounterOpts{
		Name: "wardrota_changed_cells_total", Help: "The days of single people that revisions have changed.",
	})
	stalls = registered.NewCounterVec(prometheus.CounterOpts{
		Name: "wardrota_failures_total", Help: "The times that an object has stalled, by reason.",
	}, []string{"reason"})
	uncoveredPlaces = registered.NewGaugeVec(prometheus.GaugeOpts{
		Name: "wardrota_uncovered_places", Help: "The unfilled places in a request's published roster.",
	}, byRequest)
	requestBehind = registered.NewGaugeVec(prometheus.GaugeOpts{
		Name: "wardrota_request_behind", Help: "1 while a request is Reconciling or Stalled, else 0.",
	}, byRequest)
)
