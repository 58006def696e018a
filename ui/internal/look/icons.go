package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mama/model"
)

// Fyne recolours only fills, so each outline is a shape with a hole wound the other way.
var shapes = map[string]string{
	"select":                    "M6 3L19 13L13.4 13.8L16.4 20L14 21.2L11 15L6 18.6Z",
	"users":                     "M12 4A3.6 3.6 0 1 1 11.99 4ZM4.5 20C4.5 11 19.5 11 19.5 20Z",
	string(model.KindProcessor): "M2 4H22V20H2ZM3.6 9V18.4H20.4V9Z",
	string(model.KindTask):      "M6 6H23L18 18H1ZM7.1 7.6L3.4 16.4H16.9L20.6 7.6Z",
	string(model.KindAgent):     "M8 6H16A6 6 0 0 1 16 18H8A6 6 0 0 1 8 6ZM8 7.6A4.4 4.4 0 0 0 8 16.4H16A4.4 4.4 0 0 0 16 7.6Z",
	string(model.KindManager):   "M6 6H18A4 4 0 0 1 22 10V14A4 4 0 0 1 18 18H6A4 4 0 0 1 2 14V10A4 4 0 0 1 6 6Z",
	string(model.KindEntry):     "M4 7H20V17H4ZM5.6 8.6V15.4H18.4V8.6Z",
	string(model.KindService):   "M12 3L21 12L12 21L3 12ZM12 5.3L5.3 12L12 18.7L18.7 12Z",
	string(model.KindActivity):  "M5 9H19V16H5ZM6.6 10.6V14.4H17.4V10.6ZM11.2 3H12.8V9H11.2ZM11.2 16H12.8V22H11.2Z",
	string(model.KindStage):     "M2 6H17L22 12L17 18H2ZM3.6 7.6V16.4H16.2L19.9 12L16.2 7.6Z",
	string(model.KindZone):      "M3 4H9V5.6H4.6V10H3ZM15 4H21V10H19.4V5.6H15ZM3 14H4.6V18.4H9V20H3ZM19.4 14H21V20H15V18.4H19.4Z",
	string(model.KindParameter): "M5 8.4H19V10.2H5ZM5 13.8H19V15.6H5Z",
	string(model.KindConnector): "M2 11.2H15V7.5L22.5 12L15 16.5V12.8H2Z",
	string(model.AliveWatch):    "M1 11.2H3V12.8H1ZM5 11.2H7V12.8H5ZM9 11.2H11V12.8H9ZM13 11.2H15V12.8H13ZM19.9 12L15 7.7L16 6.5L22.4 12L16 17.5L15 16.3Z",
	string(model.StatusWatch):   "M1 11.2H14V7L23 12L14 17V12.8H1Z",
	string(model.Notify):        "M1 11.2H6V12.8H1ZM8 11.2H14V6.5L23 12L14 17.5V12.8H8ZM15.5 9.2V14.8L20.1 12Z",
}

// Icon returns the picture of a model.Kind or a model.ConnectorType, or of "select" or "users".
func Icon[Name ~string](name Name) fyne.Resource {
	path, ok := shapes[string(name)]
	if !ok {
		path = shapes[string(model.KindConnector)]
	}
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path d="` + path + `"/></svg>`
	return theme.NewColoredResource(fyne.NewStaticResource("mama-"+string(name)+".svg", []byte(svg)), Muted)
}
