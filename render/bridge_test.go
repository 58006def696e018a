package render

import "mama/render/internal/scene"

// ReportPages lets the tests outside the package measure a report's pages.
var ReportPages = reportPages

// Drawing lets them measure any other scene.
func (s *Scene) Drawing() *scene.Scene { return s.drawing }
