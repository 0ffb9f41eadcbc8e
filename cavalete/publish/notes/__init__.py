"""Technical notes: one published result, written up for a public consultation."""
