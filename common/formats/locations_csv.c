#include "common/formats/csv_out.h"
#include "common/formats/problem_file.h"

void problem_write_locations(const Problem *problem, Buffer *out) {
    bool planar = false, geographic = false;
    for (int i = 0; i < problem->location_count; i++) {
        planar = planar || !isnan(problem->locations[i].x);
        geographic = geographic || !isnan(problem->locations[i].lat);
    }
    Csv csv = {.mid_row = true};
    buffer_printf(&csv.rows, "id%s%s,elevation", planar ? ",x,y" : "", geographic ? ",lat,lon" : "");
    csv_end_row(&csv);
    for (int i = 0; i < problem->location_count; i++) {
        const Location *location = &problem->locations[i];
        csv_text(&csv, location->id);
        if (planar) {
            csv_number(&csv, location->x);
            csv_number(&csv, location->y);
        }
        if (geographic) {
            csv_number(&csv, location->lat);
            csv_number(&csv, location->lon);
        }
        csv_number(&csv, location->elevation);
        csv_end_row(&csv);
    }
    csv_finish(&csv, out);
}
