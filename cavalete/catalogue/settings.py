"""Every assumption of a run, as one validated TOML file. These modules import no numerical library."""

from pydantic import Field

from cavalete.catalogue.operation_settings import OperationSettings
from cavalete.catalogue.publish_settings import PublishSettings
from cavalete.catalogue.site_settings import SiteSettings
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.documents.text import Text
from cavalete.fatorx.robustness_settings import RobustnessSettings
from cavalete.fatorx.settings import FatorXSettings
from cavalete.indicators.settings import IndicatorSettings
from cavalete.keys import key
from cavalete.losses.budget_settings import BudgetSettings
from cavalete.losses.settings import LossSettings
from cavalete.losses.uncertainty_settings import LossUncertaintySettings
from cavalete.models import Model, OneOrMoreFiles
from cavalete.prices import PriceSettings
from cavalete.productivity.municipal_settings import MunicipalEfficiencySettings
from cavalete.productivity.settings import ProductivitySettings
from cavalete.quality.check_settings import CheckSettings
from cavalete.quality.settings import QualitySettings
from cavalete.rankings.settings import RankingSettings


class Settings(Model):
    """The whole settings file. Every key has a default."""

    corrections: OneOrMoreFiles | None = key(
        Text("A table of audited values that replace SNIS's, or a list of such tables"), None
    )
    prices: PriceSettings = Field(default_factory=PriceSettings)
    consolidation: ConsolidationSettings = Field(default_factory=ConsolidationSettings)
    checks: CheckSettings = Field(default_factory=CheckSettings)
    indicators: IndicatorSettings = Field(default_factory=IndicatorSettings)
    quality: QualitySettings = Field(default_factory=QualitySettings)
    losses: LossSettings = Field(default_factory=LossSettings)
    loss_uncertainty: LossUncertaintySettings = Field(default_factory=LossUncertaintySettings)
    budget: BudgetSettings = Field(default_factory=BudgetSettings)
    fator_x: FatorXSettings = Field(default_factory=FatorXSettings)
    robustness: RobustnessSettings = Field(default_factory=RobustnessSettings)
    productivity: ProductivitySettings = Field(default_factory=ProductivitySettings)
    municipal_efficiency: MunicipalEfficiencySettings = Field(default_factory=MunicipalEfficiencySettings)
    ranking: RankingSettings = Field(default_factory=RankingSettings)
    publish: PublishSettings = Field(default_factory=PublishSettings)
    site: SiteSettings = Field(default_factory=SiteSettings)
    operations: OperationSettings = Field(default_factory=OperationSettings)
