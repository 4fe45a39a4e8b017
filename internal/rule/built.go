package rule

// WhereBuilt moves a status whose code a branch picks to the call that builds it, for a finding about that call.
func (p *Program) WhereBuilt(status Status) Status {
	if status.Choice != nil && !status.Returned && p.subjects[status.Site.Func.Package] && (status.In == status.Site.Func || status.In == status.Choice.Site.Func) {
		status.Span, status.In = status.Site.Span(), status.Site.Func
	}
	return status
}
