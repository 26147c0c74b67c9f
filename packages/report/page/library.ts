// Only the parts of ECharts that are used, which halves every report's size.
import { BarChart, BoxplotChart, CustomChart, LineChart, LinesChart, PieChart, ScatterChart } from 'echarts/charts';
import { GeoComponent, GridComponent, LegendPlainComponent, TooltipComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { SVGRenderer } from 'echarts/renderers';

use([BarChart, BoxplotChart, CustomChart, LineChart, LinesChart, PieChart, ScatterChart]);
use([GeoComponent, GridComponent, LegendPlainComponent, TooltipComponent, LabelLayout, SVGRenderer]);

export { init, registerMap } from 'echarts/core';
