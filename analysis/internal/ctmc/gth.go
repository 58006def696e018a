package ctmc

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// eliminate writes an irreducible chain's steady state into x, by the state
// reduction of Grassmann, Taksar and Heyman (GTH). Taking out state k turns
// q(i,j) into q(i,j) + q(i,k) q(k,j) / s(k), where s(k) sums q(k,j) over the
// states j < k that are left; then x(k) = sum of x(i) q(i,k) / s(k) over i < k.
// It takes n² numbers and up to n³/3 multiplications.
func eliminate(ctx context.Context, incoming *Chain, x []float64) error {
	n := incoming.size()
	q := make([]float64, n*n)
	for j := range n {
		from, rate := incoming.arcs(j)
		for k, i := range from {
			q[int(i)*n+j] += rate[k]
		}
	}
	leaving := make([]float64, n)
	for k := n - 1; k > 0; k-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		row := q[k*n : k*n+k]
		leaving[k] = max(floats.Sum(row), negligible)
		floats.Scale(1/leaving[k], row)
		for i := range k {
			if rate := q[i*n+k]; rate > 0 {
				floats.AddScaled(q[i*n:i*n+k], rate, row)
			}
		}
	}
	x[0] = 1
	for k := 1; k < n; k++ {
		inflow := 0.0
		for i := range k {
			inflow += x[i] * q[i*n+k]
		}
		// Keeping the largest at 1 saves a rare first state from overflowing the rest.
		if x[k] = inflow / leaving[k]; x[k] > 1 {
			floats.Scale(leaving[k]/inflow, x[:k])
			x[k] = 1
		}
	}
	normalize(x)
	return nil
}

func normalize(x []float64) { floats.Scale(1/floats.SumCompensated(x), x) }
